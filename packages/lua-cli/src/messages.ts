import { orSystemError, toFileText } from '@perilune/vm/internal';
import type { HostFile } from '@perilune/vm/internal';

/** Writes the command's own words straight to a standard stream, heedless of failure. */
export function writeMessage(file: HostFile, bytes: string): void {
  orSystemError(() => file.write(file.hasTextMode ? toFileText(bytes) : bytes));
}
