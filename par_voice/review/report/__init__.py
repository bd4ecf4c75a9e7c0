"""What a review is written as: the page, the spreadsheets and the JSON."""
