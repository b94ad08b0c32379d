"""Everything that reads or writes files: settings, datasets, tables, figures, verdicts."""
