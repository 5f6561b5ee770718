"""What the dossier, the matrix, the pack and the red line say, with no layout."""
