package org.onlydense.rom.network;

import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;

/** Where TensorFlow runs. */
public enum Device {
  /** A GPU if TensorFlow finds one, else the CPU. */
  AUTO,
  CPU,
  GPU;

  /**
   * Returns {@link #CPU} or {@link #GPU}. This loads TensorFlow.
   *
   * @throws DataException if a GPU was asked for and there is none
   */
  public Device resolve(Progress progress) {
    if (this == CPU) {
      return CPU;
    }
    if (NativeRuntime.quietly(TensorFlows::hasGpu)) {
      progress.note("Training on the GPU.");
      return GPU;
    }
    String reason =
        NativeRuntime.isGpuBuild()
            ? "TensorFlow's GPU build finds no GPU (check the NVIDIA driver, CUDA and cuDNN)"
            : "TensorFlow's GPU build is not installed";
    if (this == GPU) {
      throw new DataException("cannot use a GPU: " + reason + "; see docs/install.md");
    }
    progress.note("Training on the CPU: " + reason + ".");
    return CPU;
  }
}
