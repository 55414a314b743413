"""What most sheets are full of, set from the fonts' own widths and stamped on the paper. The look is the style sheet's."""
