"""A drill: people read lines over their own radios, and see what an incident would make of them.

roster -> prompts -> a round hears each -> marking -> the drill's folder -> the result page
"""
