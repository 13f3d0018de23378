"""Equations of state. Every `EquationOfState` in this folder is registered."""
