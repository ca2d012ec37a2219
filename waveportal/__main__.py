import sys

from waveportal.cli import main

sys.exit(main())
