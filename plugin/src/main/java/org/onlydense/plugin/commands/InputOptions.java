package org.onlydense.plugin.commands;

import java.util.List;
import org.apache.commons.cli.Options;
import org.onlydense.io.FrameRange;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;

/** The options of every command that reads a run. */
final class InputOptions {
  private InputOptions() {}

  /** Adds the options and returns the same set. */
  static Options addTo(Options options) {
    return options
        .addOption(
            Arguments.option(
                "frames",
                "A:B[:STEP]",
                "frames to read, as a Python slice; :-1 leaves out the last"))
        .addOption(
            Arguments.option(
                "id", "NAME", "the array that identifies particles, a pair as A,B, or none"))
        .addOption(
            Arguments.option(
                "velocity", "NAME", "the velocity array, its components as vx,vy,vz, or none"))
        .addOption(
            Arguments.option("displacement", "NAME", "the array that holds the motion, or none"))
        .addOption(
            Arguments.option("erosion", "NAME", "the array that flags eroded particles, or none"))
        .addOption(
            Arguments.option(
                "mass",
                "NAME",
                "the mass array, a sum as A,B, one number for every particle, or none"))
        .addOption(
            Arguments.option("dt", "T", "the time between frames, replacing the files' times"))
        .addOption(
            Arguments.option(
                "period",
                "X,Y,Z",
                "the periodic box: a length or LOW:HIGH for each axis, 0 where it has no period; or none"))
        .addOption(
            Arguments.flag(
                "check-all", "check every frame of a large run on opening it, not a sample"))
        .addOption(
            Arguments.flag("skip-damaged", "leave out, and name, frames that cannot be read"))
        .addOption(
            Arguments.option(
                "reader", "NAME", "auto (default), builtin, or vtk for VTK's Java bindings"))
        .addOption(
            Arguments.flag(
                "allow-jumps", "accept motion that looks like reordering or recycled ids"));
  }

  static ReadOptions parse(Arguments arguments) {
    Double dt = arguments.number("dt").orElse(null);
    if (dt != null && dt <= 0) {
      throw new UsageException("--dt must be positive");
    }
    var options =
        new ReadOptions(
            arguments.text("id").orElse(null),
            arguments.text("velocity").orElse(null),
            arguments.text("displacement").orElse(null),
            arguments.text("erosion").orElse(null),
            arguments.text("mass").orElse(null),
            dt,
            arguments.text("frames").map(InputOptions::frames).orElse(FrameRange.ALL),
            arguments.choice("reader", ReadOptions.Reader.AUTO),
            arguments.has("allow-jumps"),
            List.of(),
            List.of(),
            arguments.has("check-all"),
            arguments.has("skip-damaged"));
    return arguments.text("period").map(text -> PeriodOption.apply(text, options)).orElse(options);
  }

  private static FrameRange frames(String text) {
    try {
      return FrameRange.parse(text);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--frames takes START:STOP:STEP, such as 10: or ::2 or :-1, not '" + text + "'");
    }
  }
}
