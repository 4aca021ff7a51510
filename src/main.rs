fn main() -> std::process::ExitCode {
    recto::run()
}
