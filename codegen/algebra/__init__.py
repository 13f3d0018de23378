"""These modules traverse, regroup, differentiate and evaluate expressions."""
