package io.dptheilsen.cli;

import picocli.CommandLine.Command;

@Command(name = "plan")
final class PlanCommand {}
