"""The parameters of a job: their model, and how they are read and written."""
