"""The cases. Each is a function that runs `lopinf` and yields what it measured."""
