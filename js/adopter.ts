/** As a base class, it lets a subclass put its private fields on any object. */
export class Adopter {
  constructor(target: object) {
    return target
  }
}
