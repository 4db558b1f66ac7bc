- id: madxw-check
  name: Check MAD-X jobs
  # A change in a called file can break any job, so the whole repository is checked.
  entry: madxw check .
  pass_filenames: false
  language: node
  files: '(?i)\.(madx|seqx?|str|mask|ele|dbx|beamx?|cmdx|opt)$|(^|/)(opticsfile\.[^/]*|madx\.json)$'
