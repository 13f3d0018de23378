"""Long checks of the physics. `make verify` prints the figures of docs/verification.md."""
