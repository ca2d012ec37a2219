"""Django settings: `local` for `waveportal serve`, `production` behind HTTPS."""
