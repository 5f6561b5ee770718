"""Campaigns, run records and what they amount to."""
