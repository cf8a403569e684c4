package org.onlydense.rom.data;

/** Receives news of a long computation. */
public interface Progress {
  /** Ignores everything. */
  Progress SILENT =
      new Progress() {
        @Override
        public void update(String stage, double fraction) {}

        @Override
        public void note(String message) {}

        @Override
        public void warn(String message) {}
      };

  /** Reports that {@code fraction} of a stage is done; 1 ends the stage. */
  void update(String stage, double fraction);

  /** Reports a choice that was made for the user. */
  void note(String message);

  /** Reports a reason to trust the result less. */
  void warn(String message);

  /** Tells a job of the workflow to stop, at its next report of progress. */
  default boolean isCancelled() {
    return false;
  }
}
