"""The whole of what `replay --json` prints, and the Python API returns."""

import json
from dataclasses import asdict

from par_voice.incident.status import Json
from par_voice.review.findings.findings import findings
from par_voice.review.replay.draft_roster import candidates, draft_roster
from par_voice.review.review import Review


def whole_document(review: Review) -> Json:
    if review.has_roster:
        judged: Json = {"findings": [asdict(each) for each in findings(review)]}
    else:
        found = candidates(review)
        call_signs = [asdict(each) for each in found]
        judged = {"findings": [], "call_signs": call_signs, "draft_roster": draft_roster(found)}
    return review.document() | dict(json.loads(json.dumps(judged)))  # as lists and plain strings
