"""What each command does, one a file, named as the user types it."""
