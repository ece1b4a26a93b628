# Ports and platforms as they really behave.
