package org.onlydense.plugin.commands;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.commons.cli.Options;
import org.onlydense.io.VtkBindings;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.plugin.view.ParaView;
import org.onlydense.rom.Diagnostics;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.network.Device;

/** {@code onlydense doctor}. */
public final class DoctorCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "doctor", "", "Check TensorFlow, the device, VTK's bindings and ParaView", "doctor");
  }

  @Override
  public boolean alwaysRuns() {
    return true;
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(
            Arguments.flag(
                "benchmark",
                "time the training of each network on each device, in about a minute"));
  }

  /** Fails only if models cannot be fitted; the rest is optional. */
  @Override
  public int run(Arguments arguments, Console console) {
    arguments.operands(new String[0]);
    BiConsumer<String, String> show =
        (what, found) -> console.out().printf("%-13s %s%n", what, found);
    Runtime runtime = Runtime.getRuntime();
    show.accept("OnlyDense", Dispatcher.version());
    show.accept(
        "Java",
        Runtime.version()
            + " on "
            + System.getProperty("os.name")
            + " "
            + System.getProperty("os.arch"));
    show.accept(
        "Limits",
        runtime.availableProcessors() + " threads, " + (runtime.maxMemory() >> 20) + " MB of heap");
    show.accept(
        "VTK bindings",
        VtkBindings.version()
            .orElse("not found; only EnSight and Exodus need them (apt install libvtk9-java)"));
    show.accept(
        "ParaView",
        ParaView.find()
            .map(Path::toString)
            .orElse("not found; to use view, put it on the PATH or set ONLYDENSE_PARAVIEW"));
    show.accept("Native cache", Device.nativeCache().toString());
    Device.nativeCacheNote().ifPresent(console::note);
    show.accept(
        "OpenBLAS",
        Diagnostics.openBlasFault()
            .map(why -> why + "; plain loops stand in, so large fits are slower")
            .orElse("works"));
    List<String> cards = Device.cards();
    show.accept(
        "GPU",
        (cards.isEmpty() ? "nvidia-smi lists no card" : String.join(", ", cards))
            + Device.gpuFault().map(why -> "; none is used: " + why).orElse("; passed its trial"));
    Device device = Device.AUTO.resolve(Progress.SILENT);
    Optional<String> fault = Diagnostics.tensorFlowFault();
    if (fault.isPresent()) {
      show.accept(
          "TensorFlow",
          fault.get() + "; fits use kriged POD, and models with a neural basis do not open");
      return 0;
    }
    show.accept(
        "TensorFlow",
        "works, also through DJL; fits train on the " + Device.AUTO.check(Progress.SILENT));
    if (arguments.has("benchmark")) {
      console.out().printf("%nMilliseconds for a training step, start-up included%n");
      Diagnostics.benchmark(
          device,
          (what, seconds) ->
              console.out().printf(Locale.ROOT, "  %-48s %7.2f%n", what, 1e3 * seconds));
    }
    return 0;
  }
}
