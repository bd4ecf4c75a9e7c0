"""The words that all the rules share: messages, actions, events, the roster and the policy."""
