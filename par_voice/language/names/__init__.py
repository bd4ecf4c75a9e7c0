"""Words, numbers, and the names on the roster in every form in which they are said."""
