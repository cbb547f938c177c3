"""What the engine needs from any kind of study: things for rules to judge, figures, and exhibits for reports."""

from esdcheck.study.contract import DossierStudy, Part, Study

__all__ = ["DossierStudy", "Part", "Study"]
