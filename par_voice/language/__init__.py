"""Radio talk: call signs, numbers and phrases, from words to messages."""
