"""From the text of `.tc` files to resolved cases. No file access."""
