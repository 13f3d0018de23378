"""Emitted by `make codegen`. Do not edit."""
