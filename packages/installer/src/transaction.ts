/**
 * Lets a tree change wholly or not at all. Rocks are built in the tree itself, since some keep its path, and it may be
 * a mounted volume, which cannot be renamed. So a copy of it is kept inside it:
 *
 *     .installing/owner    the id of the process at work
 *     .installing/backup   the tree as it was. It gets this name when it is whole, and loses it when the change stands.
 *
 * If the process is killed, the next install finds the copy and puts it back.
 */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, Failure } from './failure';

const WORK = '.installing';

const remove = (path: string): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });
const contentsOf = (folder: string): string[] => readdirSync(folder).filter((name) => name !== WORK);

function copyContents(from: string, to: string): void {
  const options = { recursive: true, preserveTimestamps: true, verbatimSymlinks: true };
  for (const name of contentsOf(from)) cpSync(join(from, name), join(to, name), options);
}

function isRunning(id: number): boolean {
  try {
    // In a container, each run may have the same id.
    return id > 0 && id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

class Transaction {
  private readonly work: string;
  private readonly backup: string;
  private readonly spare: string;

  constructor(private readonly tree: string) {
    this.work = join(tree, WORK);
    this.backup = join(this.work, 'backup');
    this.spare = join(this.work, 'spare');
  }

  begin(): void {
    const owner = join(this.work, 'owner');
    if (existsSync(this.work)) {
      const id = existsSync(owner) ? Number(readFileSync(owner, 'utf8')) : 0;
      if (isRunning(id)) {
        throw new Failure(`process ${id} is installing into ${this.tree}. If it is not, delete ${owner}`);
      }
      this.undo();
    }
    mkdirSync(this.work);
    writeFileSync(owner, `${process.pid}`);
    mkdirSync(this.spare);
    copyContents(this.tree, this.spare);
    renameSync(this.spare, this.backup);
  }

  undo(): void {
    if (existsSync(this.backup)) {
      for (const name of contentsOf(this.tree)) remove(join(this.tree, name));
      copyContents(this.backup, this.tree);
    }
    this.end();
  }

  end(): void {
    if (existsSync(this.backup)) renameSync(this.backup, this.spare);
    remove(this.work);
  }
}

export async function changeWhollyOrNot(tree: string, change: () => Promise<void>): Promise<void> {
  const isNew = mkdirSync(tree, { recursive: true }) !== undefined;
  const transaction = new Transaction(tree);
  transaction.begin();
  try {
    await change();
  } catch (reason) {
    if (isNew) remove(tree);
    else transaction.undo();
    throw reason;
  }
  transaction.end();
}
