"""Is an iteration table that was made elsewhere right? bytes ─▶ sheet of cells ─▶ roles ─▶ rule ─▶ faults."""
