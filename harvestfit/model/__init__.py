"""The state-space model: its parameters, dynamics, observation, priors and presets."""
