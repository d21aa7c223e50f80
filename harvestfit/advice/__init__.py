"""The catch to advise, the rules that give it, and their test in a closed loop."""
