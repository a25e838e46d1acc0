"""Ways to find good solutions early. None of them is needed for a correct answer."""
