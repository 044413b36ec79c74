"""Writing files safely, what can be exported, and the report."""
