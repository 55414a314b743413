"""What concrete dams and walls share: their geometry, water, tension and sliding."""
