"""VIEW."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DECKS
from statics.commands.framework.registry import command
from statics.language.signature import Key


@command(
    "VIEW off?",
    DECKS,
    "Open the workbench in your browser: draw the structure there, and watch its diagrams and matrices follow.",
    keys={
        "PORT": Key("whole", "the port to serve it on (default: any that is free)", least=0, most=65535),
        "BROWSER": Key("flag", "0 only gives the address", default=True),
    },
    offers={"off": ("OFF",)},
    details="The page and the prompt work on the same database. Only this computer can reach it, and only with the "
    "address that is shown. VIEW OFF closes it. To begin in the page, start the program as statics --web.",
    terms={"": "open the workbench, open the browser, interactive picture"},
    example="NEW BEAM SPANS=6,4\nVIEW OFF",
    is_undoable=False,
)
def view(call: Call) -> None:
    word, workbench = call.names[0].upper(), call.workspace.workbench
    call.replay = ""
    if word not in ("", "ON", "OFF"):
        raise call.command.signature.refusal(f"VIEW takes no {word}.", f"For a picture, try PLOT {word}. ")
    if workbench and not call.workspace.in_trial:
        call.say(workbench.close() if word == "OFF" else workbench.open(call.keys["PORT"] or 0, call.keys["BROWSER"]))
    elif word != "OFF":
        call.warn(
            "VIEW needs the prompt, so no page is opened. Run the deck as statics --web FILE, or statics -i FILE."
        )
