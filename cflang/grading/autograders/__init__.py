"""What Gradescope and PrairieLearn need to mark each upload by themselves."""
