"""The command that writes and checks the file of a user's answers about a firm."""

import click

from pipelines.cli.options import FIRM, language


@click.command()
@click.argument("ico", type=FIRM)
@language
def answers(ico: str, language: str) -> None:
    """Write a firm's blank file for Argenti's A-score and the SWOT, or check the filled one."""
    from pipelines.jobs.answers import load_answers, write_blank_answers
    from pipelines.reports.content.answered import a_score_conclusion
    from pipelines.reports.language import Language
    from pipelines.settings.environment import settings_from_environment

    home, say = settings_from_environment().home, Language(language)
    path = home.answers_file(ico)
    is_new = write_blank_answers(home, ico, say)
    given = load_answers(home, ico)
    if not given or not (given.argenti or given.swot):
        click.echo(say("Wrote the questions to {}", path) if is_new else say("Nothing is answered yet in {}", path))
        click.echo(say("Fill it in with a text editor, such as Notepad, then run this command again to check it."))
        return
    click.echo(say("Checked {}", path))
    if given.argenti:
        conclusion = a_score_conclusion(given, say)
        click.echo(f"{conclusion.headline}. {conclusion.text}")
        for question in given.score().open_questions:
            click.echo(f"  {question.key}: {say(question.text)}")
    else:
        click.echo(say("A-score: nothing is answered, so the report leaves it out."))
    if written := sum(map(len, given.swot.values())):
        click.echo(say.counted("SWOT: {} point of yours.", "SWOT: {} points of yours.", written))
    else:
        click.echo(say("SWOT: nothing is written, so the report leaves it out."))
    click.echo(say("For the report, run `rozvaha export --ico {} --lang {} -o report.html`.", ico, language))


COMMANDS = (answers,)
