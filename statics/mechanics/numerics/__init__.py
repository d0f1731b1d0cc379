"""General numerics: sparse storage, factorising, null spaces and searches. Nothing here knows of structures."""
