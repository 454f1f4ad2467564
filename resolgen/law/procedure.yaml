# The article under which an error is corrected, by the day of the correction. The latest that has begun applies.

rectificacion:
  - desde: 1993-02-27
    articulo: "105.2"
    ley: >-
      Ley 30/1992, de 26 de noviembre, de Régimen Jurídico de las Administraciones Públicas y del Procedimiento
      Administrativo Común
  - desde: 2016-10-02
    articulo: "109.2"
    ley: Ley 39/2015, de 1 de octubre, del Procedimiento Administrativo Común de las Administraciones Públicas
