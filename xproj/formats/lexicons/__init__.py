"""Lists of words and of languages: tags, translations, clusters and typology."""
