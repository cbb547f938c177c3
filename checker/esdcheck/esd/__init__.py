"""Road-tunnel hazard studies: the dossier, the guidance's figures, and what is recomputed from them."""
