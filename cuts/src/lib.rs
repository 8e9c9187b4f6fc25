//! Cut families and their separation for pickproof.
