"""What each command does, in a file named as the user types it, and what they share."""
