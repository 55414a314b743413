"""What the calculations on a plane finite-element model share: mesh inputs, modes, motions and figures."""
