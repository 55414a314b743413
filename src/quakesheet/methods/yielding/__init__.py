"""What the nonlinear kinds share: material laws, yielding zones, the push, its demand and its checks."""
