"""Running hic.exe under Wine, with no variable that could lead it to anything installed."""
import os
import signal
import subprocess

from helpers import refusal, run


class WindowsCommand:
    def __init__(self, program, folder):
        names = "WINEPREFIX", "WINEDEBUG", "WINEDLLOVERRIDES", "LC_ALL"
        self.words = "/usr/bin/wine", program
        self.options = {"cwd": folder, "env": {name: os.environ[name] for name in names}}

    def run(self, *words, **options):
        return run(*self.words, *words, **self.options, **options)

    def refusal(self, *words):
        return refusal(*self.words, *words, **self.options)

    def start(self, *words, **options):
        """Wine turns SIGINT into Ctrl-C."""
        return subprocess.Popen([*self.words, *words], **self.options, **options,
                                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
