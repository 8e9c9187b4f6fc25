//! Route state spaces and pricing algorithms of pickproof.
