"""The ClipMOPS tab in Excel, and its menu in Calc. docs/add-in.md says how a click travels."""
