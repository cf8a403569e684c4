package org.onlydense.rom.network;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.NativeCache;

/** Where TensorFlow runs. */
public enum Device {
  /** A GPU if TensorFlow finds one, else the CPU. */
  AUTO,
  CPU,
  GPU;

  /**
   * A GPU spends a step of the CPU's size on starting its few hundred kernels. With this many times
   * the particles, their arithmetic takes about as long as that.
   */
  private static final int GPU_BATCHES = 16;

  /** Returns the particles in a step, given what suits a CPU and how many there are to draw. */
  public int batch(int onCpu, int particles) {
    return this == GPU ? Math.max(onCpu, Math.min(GPU_BATCHES * onCpu, particles)) : onCpu;
  }

  /** Returns about the most bytes of targets that training keeps on the device. */
  long pageBytes() {
    return this == GPU ? 1 << 30 : 1 << 28;
  }

  /**
   * Returns {@link #CPU} or {@link #GPU}. This loads TensorFlow only to try a GPU, so never where
   * its GPU build is not installed.
   *
   * @throws DataException if a GPU was asked for and there is none that works
   */
  public Device resolve(Progress progress) {
    nativeCacheNote().ifPresent(progress::note);
    if (this == CPU) {
      return CPU;
    }
    Optional<String> fault = NativeRuntime.gpuFault();
    if (fault.isEmpty()) {
      progress.note("Using the GPU.");
      return GPU;
    }
    if (this == GPU) {
      throw new DataException("cannot use a GPU: " + fault.get() + "; see docs/gpu.md");
    }
    progress.note("Using the CPU: " + fault.get() + ".");
    return CPU;
  }

  /** Describes the machine's NVIDIA cards. */
  public static List<String> cards() {
    return Card.all().stream().map(Card::describe).toList();
  }

  /** Returns why no GPU can be used, if so. Like {@link #resolve}, this may load TensorFlow. */
  public static Optional<String> gpuFault() {
    return NativeRuntime.gpuFault();
  }

  /** Returns the folder into which the native libraries are unpacked. */
  public static Path nativeCache() {
    return NativeCache.prepare().folder();
  }

  /** Returns a sentence for the user if that is not the usual folder. */
  public static Optional<String> nativeCacheNote() {
    return NativeCache.prepare().note();
  }

  /** Resolves this device and evaluates a small network, which fails if TensorFlow or DJL does. */
  public Device check(Progress progress) {
    Device device = resolve(progress);
    Body point = Body.of(new double[3]);
    Network.random(Siren.of(point, 1), new float[] {1}, 1, 0).evaluate(point);
    return device;
  }
}
