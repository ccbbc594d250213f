/** A map that costs nothing until something is put in it. Nearly every command leaves all of its desk's maps empty. */
export class LazyMap<Value> {
  private map: Map<string, Value> | undefined;

  get isEmpty(): boolean {
    return this.map === undefined;
  }

  get(key: string): Value | undefined {
    return this.map?.get(key);
  }

  set(key: string, value: Value): void {
    (this.map ??= new Map()).set(key, value);
  }

  update(change: (before: Value) => Value): void {
    this.map?.forEach((before, key) => this.set(key, change(before)));
  }
}
