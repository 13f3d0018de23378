"""The physics: every equation that gbssn solves is derived here."""
