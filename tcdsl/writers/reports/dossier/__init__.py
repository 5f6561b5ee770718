"""The dossier for the authority: from each requirement to the run that tested it."""
