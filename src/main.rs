fn main() -> std::process::ExitCode {
    // With the signal caught, a write past `ulimit -f` fails as on a full disk, and is reported.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    recto::run()
}
