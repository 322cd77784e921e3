"""The search for proofs. It is not trusted: `certificates.proofs` checks what it finds."""
