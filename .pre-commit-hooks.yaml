- id: esdcheck
  name: esdcheck
  description: Check the hazard studies of this repository against their guidance.
  language: python
  entry: esdcheck check
  # A changed deck, table or document changes its dossier's result, so whole studies are checked, not the staged files.
  args: [.]
  pass_filenames: false
  files: (?i)(\.(ya?ml|xls[xm]?|ods|csv|tsv|fds|md|txt|docx|pdf)|(^|/)esdcheck\.toml)$
