"""Walking, regrouping, differentiating and evaluating expressions."""
