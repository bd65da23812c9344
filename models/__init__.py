"""The vocabulary: identifiers, periods, statements, forms and standard items. No network, no database."""
