"""Links between requirements and cases, coverage, and differences between versions."""
