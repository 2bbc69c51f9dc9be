package io.dptheilsen.cli;

import picocli.CommandLine.Command;

@Command(name = "exact")
final class ExactCommand {}
