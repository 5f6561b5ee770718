"""The commands that set an author up. Each docstring is the command's help."""

import sys
from argparse import Namespace

from tcdsl.cli.paths import expanded


def init(arguments: Namespace) -> int:
    """Write a small catalogue to start from."""
    from tcdsl.commands.init import write_starter

    for path, written in write_starter(arguments.folder, arguments.language):
        print(f"{'written' if written else 'kept   '} {path}")
    print(f"next, in {arguments.folder}: tcdsl serve --open, or tcdsl build", file=sys.stderr)
    return 0


def serve(arguments: Namespace) -> int:
    """Show the catalogue in the browser, and follow each change."""
    import webbrowser

    from tcdsl.catalogue.location import locate
    from tcdsl.cli.server import make_server
    from tcdsl.commands.serve import Preview

    with make_server(Preview(locate(expanded(arguments.paths))), arguments.port) as server:
        address = f"http://127.0.0.1:{server.server_port}/"
        print(f"the preview is at {address} until you press Ctrl+C", file=sys.stderr, flush=True)
        if arguments.open:
            webbrowser.open(address)
        server.serve_forever()
    return 0


def lsp(_: Namespace) -> int:
    """Run the language server for an editor, over stdin and stdout."""
    from tcdsl.lsp.server import server

    server.start_io()
    return 0


def completion(arguments: Namespace) -> int:
    """Print the script that completes tcdsl's commands in a shell."""
    import shtab

    print(shtab.complete(arguments.parser, arguments.shell))
    return 0
