package org.onlydense.rom.network;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.bytedeco.javacpp.Loader;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.NativeCache;
import org.tensorflow.Graph;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;

/** Loads TensorFlow's native library once, quietly, for both TensorFlow Java and DJL. */
public final class NativeRuntime {
  /** That of pom.xml. */
  private static final String VERSION = "1.1.0";

  private static final String LOG_LEVEL = "TF_CPP_MIN_LOG_LEVEL";
  private static final int STANDARD_ERROR = 2;
  private static final int WRITE_ONLY = 1;

  /** The device that the library was loaded for. */
  private static @Nullable Device loaded;

  private static @Nullable String failure;

  /** Whether a GPU has been looked for, and why it cannot be used. */
  private static boolean gpuTried;

  private static @Nullable String gpuFailure;

  private NativeRuntime() {}

  /** Loads the library for the CPU alone, unless {@link #gpuFault} has loaded it already. */
  public static void load() {
    Optional<String> fault = fault();
    if (fault.isPresent()) {
      throw new UncheckedIOException(new IOException(fault.get() + "; see docs/install.md"));
    }
  }

  /** Loads the library as {@link #load} does, and returns why that fails, if it does. */
  public static Optional<String> fault() {
    return load(Device.CPU, System.getenv());
  }

  /** Returns why no GPU can be used, or nothing if one can. A process looks only once. */
  static synchronized Optional<String> gpuFault() {
    if (!gpuTried) {
      gpuFailure = tryGpu().orElse(null);
      gpuTried = true;
    }
    return Optional.ofNullable(gpuFailure);
  }

  private static Optional<String> tryGpu() {
    if (!isGpuBuild()) {
      return Optional.of("TensorFlow's GPU build is not installed");
    }
    List<Card> cards = Card.all();
    Map<String, String> environment = new HashMap<>(System.getenv());
    String visible = environment.get(GpuSettings.VISIBLE);
    Card.choose(cards, visible)
        .ifPresent(card -> environment.put(GpuSettings.VISIBLE, card.uuid()));
    String late =
        "this process has already started TensorFlow without GPUs; fit first, or in a process of its own";
    return GpuBuild.cardFault(cards, visible)
        .or(() -> GpuBuild.roomFault(NativeCache.prepare().folder()))
        .or(() -> loaded == Device.CPU ? Optional.of(late) : Optional.empty())
        .or(() -> load(Device.GPU, environment))
        .or(() -> quietly(() -> DeviceProbe.fault(Device.GPU)));
  }

  private static synchronized Optional<String> load(
      Device device, Map<String, String> environment) {
    if (loaded == null && failure == null) {
      tryLoading(device, environment);
    }
    return Optional.ofNullable(failure);
  }

  private static void tryLoading(Device device, Map<String, String> environment) {
    NativeCache.prepare();
    boolean gpuBuild =
        isGpuBuild() && (device == Device.GPU || !has(Loader.Detector.getPlatform()));
    if (gpuBuild) {
      GpuSettings.of(device, environment).forEach((name, value) -> call("setenv", name, value, 1));
    } else if (isGpuBuild()) {
      // JavaCPP would prefer the GPU build, and unpack it for nothing.
      Loader.loadProperties().setProperty("platform.extension", "");
    }
    // Left alone, DJL downloads libraries and reports its use over the network.
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    call("setenv", LOG_LEVEL, "3", 0);
    try {
      if (gpuBuild) {
        GpuBuild.unpackFramework();
      }
      System.setProperty("TENSORFLOW_LIBRARY_PATH", quietly(NativeRuntime::start));
      loaded = device;
    } catch (LinkageError e) {
      failure = explain(e);
    }
  }

  /** The Python package leaves the library out. The launcher names the folder that it looks in. */
  private static String explain(LinkageError error) {
    String platform = Loader.Detector.getPlatform();
    String folder = System.getProperty("onlydense.libraries");
    return folder == null || has(platform) || isGpuBuild() || platform.equals("macosx-x86_64")
        ? NativeCache.explain("TensorFlow", "2.34", error)
        : "TensorFlow's native library is not installed; add it with `mvn dependency:copy -N -Dartifact=org.tensorflow:tensorflow-core-native:%s:jar:%s \"-DoutputDirectory=%s\"`"
            .formatted(VERSION, platform, folder);
  }

  /** Loads the library and runs a first session, which logs whatever the log level. */
  private static String start() {
    String library = Loader.load(org.tensorflow.internal.c_api.global.tensorflow.class);
    try (var graph = new Graph();
        Session session = TensorFlows.session(graph, Device.CPU)) {
      session.runner().fetch(Ops.create(graph).constant(0)).run().close();
    }
    return library;
  }

  /** Runs start-up work with the process's standard error closed, unless a log was asked for. */
  static synchronized <T> T quietly(Supplier<T> work) {
    boolean quiet = Objects.requireNonNullElse(System.getenv(LOG_LEVEL), "3").equals("3");
    int saved = quiet ? call("dup", STANDARD_ERROR) : -1;
    if (saved < 0) {
      return work.get();
    }
    int sink = call("open", "/dev/null", WRITE_ONLY);
    try {
      call("dup2", sink, STANDARD_ERROR);
      return work.get();
    } finally {
      call("dup2", saved, STANDARD_ERROR);
      call("close", saved);
      call("close", sink);
    }
  }

  /** Tells whether the GPU build is among the libraries. */
  private static boolean isGpuBuild() {
    return has(Loader.Detector.getPlatform() + "-gpu");
  }

  private static boolean has(String build) {
    String folder = "/org/tensorflow/internal/c_api/" + build + "/";
    return NativeRuntime.class.getResource(folder + System.mapLibraryName("jnitensorflow")) != null;
  }

  /** Calls the C library. Where that fails, TensorFlow logs a few lines and works as well. */
  private static int call(String function, Object... arguments) {
    try {
      return NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
          .getFunction(function)
          .invokeInt(arguments);
    } catch (LinkageError e) {
      return -1;
    }
  }
}
