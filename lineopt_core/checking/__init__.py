"""Is an iteration table that was made elsewhere right? `reading` finds its numbers, and `judging` their faults."""
