# Datos inventados. Rigen en los casos de esta carpeta que no indiquen los suyos.
sala:
  presidencia: D.ª Presidenta de Ejemplo
  consejeros:
    - D. Consejero de Ejemplo
    - D.ª Consejera de Ejemplo
  secretaria: D. Secretario de Ejemplo, Secretario del Consejo
