// Who this browser is to the server. The token itself lives in a cookie that scripts cannot read.
import { type Access, auth } from "../api/client";
import { Observable, useObserved } from "./observable";

/** Undefined until the server has been asked. */
export const access = new Observable<Access | undefined>(undefined);

export function mayWatch({ required, role }: Access): boolean {
  return !required || role === "viewer" || role === "operator";
}

/** Only spares a viewer controls that would be refused: it is the server that refuses. */
export function useMaySteer(): boolean {
  const known = useObserved(access);
  return known !== undefined && (!known.required || known.role === "operator");
}

export function forgetAccess(): void {
  access.set({ required: true });
}

export async function signIn(token: string): Promise<void> {
  access.set({ ...(await auth.signIn(token)), required: true });
}

export async function signOut(): Promise<void> {
  await auth.signOut();
  forgetAccess();
}
