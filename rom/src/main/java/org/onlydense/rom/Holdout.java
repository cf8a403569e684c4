package org.onlydense.rom;

/** What a fit does with every fourth frame, that whose index % 4 is 2. */
public enum Holdout {
  /** A trial basis is scored on them without having seen them; the saved one learns them too. */
  REFIT,
  /** The saved basis is scored on them, and never learns them. */
  QUARTER,
  /** They are learnt as all others, and nothing is scored on unseen frames. */
  NONE
}
