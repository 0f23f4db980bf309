import type ts from 'typescript';
import { isSourceFileName } from '../compiler/files/paths.js';
import type { Overlay, Session } from './session.js';
import type { Tsconfig } from './tsconfigs.js';

/** A file of another project can lead to more: the files that import it, or that call its functions. */
const MAX_EXTENSIONS = 8;

/** A project's program, which takes in files of the other projects as a question turns out to need them. */
export class OpenProject {
  program: ts.Program;
  private readonly ownFileNames: ReadonlySet<string>;

  constructor(
    private readonly session: Session,
    public config: Tsconfig,
    private readonly overlay?: Overlay,
  ) {
    this.program = session.programOf(config, overlay);
    this.ownFileNames =
      config.extraFiles?.ownFileNames ?? new Set(this.program.getSourceFiles().map(({ fileName }) => fileName));
  }

  /** Adds some files, and says whether any was new. The files so far keep their nodes, but the checker starts afresh. */
  extend(fileNames: Iterable<string>): boolean {
    const { config, ownFileNames } = this;
    const allowsJs = config.parsed.options.allowJs ?? false;
    const added = [...new Set(fileNames)].filter(
      (name) => isSourceFileName(name, allowsJs) && !this.program.getSourceFile(name),
    );
    if (added.length === 0) return false;
    this.config = {
      ...config,
      extraFiles: { ownFileNames, fileNames: [...(config.extraFiles?.fileNames ?? []), ...added] },
    };
    this.program = this.session.programOf(this.config, this.overlay);
    return true;
  }

  /**
   * Asks a question, and asks again for as long as it misses files that can be added.
   * @param ask Puts the files that it misses into the set.
   */
  answer<Answer>(ask: (missing: Set<string>) => Answer): Answer {
    for (let round = 0; ; round++) {
      const missing = new Set<string>();
      const answer = ask(missing);
      if (round === MAX_EXTENSIONS || !this.extend(missing)) return answer;
    }
  }
}
