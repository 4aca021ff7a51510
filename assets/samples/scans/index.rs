// Written by assets/scripts/demo_scans.py.
&[
    ("ag2017_0042_01_gin_opt.jpg", include_bytes!("ag2017_0042_01_gin_opt.jpg")),
    ("ag2017_0042_02_opt.jpg", include_bytes!("ag2017_0042_02_opt.jpg")),
    ("ag2017_0042_02_back_opt.jpg", include_bytes!("ag2017_0042_02_back_opt.jpg")),
    ("ag2017_0042_03_opt.jpg", include_bytes!("ag2017_0042_03_opt.jpg")),
    ("ag2017_0042_04_opt.jpg", include_bytes!("ag2017_0042_04_opt.jpg")),
    ("ag2017_0042_05_opt.jpg", include_bytes!("ag2017_0042_05_opt.jpg")),
    ("ag2017_0042_06_opt.jpg", include_bytes!("ag2017_0042_06_opt.jpg")),
    ("ag2017_0042_07_opt.jpg", include_bytes!("ag2017_0042_07_opt.jpg")),
    ("ag2017_0042_08_opt.jpg", include_bytes!("ag2017_0042_08_opt.jpg")),
]
