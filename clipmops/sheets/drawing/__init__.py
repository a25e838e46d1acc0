"""A model as a new sheet that reads back as the same model."""
